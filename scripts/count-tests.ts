// Prints the totals of vitest's JSON reports, and fails if any test failed or a report is missing.

import { readFileSync } from 'node:fs';

const totals = { numPassedTests: 0, numFailedTests: 0, numPendingTests: 0 };
for (const path of process.argv.slice(2)) {
  const report = JSON.parse(readFileSync(path, 'utf8'));
  totals.numPassedTests += report.numPassedTests;
  totals.numFailedTests += report.numFailedTests;
  totals.numPendingTests += report.numPendingTests;
  if (!report.success) process.exitCode = 1;
}
const skipped = totals.numPendingTests > 0 ? `, ${totals.numPendingTests} skipped` : '';
console.log(`${totals.numPassedTests} passed, ${totals.numFailedTests} failed${skipped}`);
