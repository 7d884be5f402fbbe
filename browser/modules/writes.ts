// Loaded once the server writes a control, or as soon as the user enters a control, so that the write need not wait.

import { acceptValue } from './shared/accept-value.ts';
import { extensions } from './shared/core.ts';

extensions.$acceptValue ??= acceptValue;
