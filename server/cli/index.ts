#!/usr/bin/env node
// The `domcast` command.

import { DomcastError } from '../errors.ts';
import { newApp } from './new-app.ts';

const USAGE = 'Usage: domcast new FOLDER\n\nWrites a small app into FOLDER. It never overwrites a file.';

const args = process.argv.slice(2);
const [command, folder] = args;

if (args.includes('--help') || args.includes('-h')) {
  console.log(USAGE);
} else if (command !== 'new' || args.length !== 2 || !folder || folder.startsWith('-')) {
  console.error(USAGE);
  process.exitCode = 2;
} else {
  try {
    newApp(folder);
    const place = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
    console.log(`Your app is in ${folder}. To run it:\n\n  cd ${place}\n  npm install\n  npm run dev`);
  } catch (error) {
    if (!(error instanceof DomcastError || (error instanceof Error && 'syscall' in error))) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
