// For a browser that has no DecompressionStream.

import { unzlibSync } from 'fflate/browser';
import { extensions } from './shared/core.ts';
import { frameInflater } from './shared/frame-inflater.ts';

extensions.$inflate = frameInflater(async (bytes) => unzlibSync(bytes).slice().buffer);
