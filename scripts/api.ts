// Compares the built package's public types with the snapshot in test/api. With --update, it rewrites the snapshot.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { root } from './markdown.ts';

const scratch = join(root, '.data/api');
const packageJsonFullPath = join(root, 'package.json');
const entries: Record<string, { types?: string }> = JSON.parse(readFileSync(packageJsonFullPath, 'utf8')).exports;
const quiet = { default: { logLevel: ExtractorLogLevel.None } };

function report(name: string, types: string): string {
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath: join(root, types),
    compiler: {
      overrideTsconfig: {
        compilerOptions: { module: 'nodenext', lib: ['es2023', 'dom', 'dom.iterable'], skipLibCheck: true },
        files: [join(root, types)],
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: scratch,
      reportTempFolder: scratch,
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
  };
  const config = ExtractorConfig.prepare({ configObject, configObjectFullPath: undefined, packageJsonFullPath });
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => Object.assign(message, { handled: true }),
  });
  const text = readFileSync(join(scratch, `${name}.api.md`), 'utf8').replaceAll('\r', '');
  return text.slice(text.indexOf('```ts') + 6, text.lastIndexOf('```'));
}

/** What the package adds to TypeScript's own DOM types, which the report leaves out. */
function globals(): string {
  const files = readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.d.ts'),
  );
  const texts = files.sort().map((name) => readFileSync(join(root, 'dist', name), 'utf8'));
  return texts.flatMap((text) => text.match(/^declare global \{.*?^\}/gms) ?? []).join('\n');
}

const withoutComments = (text: string): string => `${text.replace(/^\s*(\/\/.*|\/\*\*[\s\S]*?\*\/)\n/gm, '').trim()}\n`;

mkdirSync(scratch, { recursive: true });
const snapshots = new Map([['globals', globals()]]);
for (const [path, { types }] of Object.entries(entries)) {
  const name = path === '.' ? 'domcast' : path.slice(2);
  // domcast/globals exports nothing, and its name is taken.
  if (types && !snapshots.has(name)) snapshots.set(name, report(name, types));
}
for (const [name, text] of snapshots) {
  const file = join(root, 'test/api', `${name}.txt`);
  if (process.argv.includes('--update')) writeFileSync(file, withoutComments(text));
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== withoutComments(text)) {
    console.error(`The public types differ from test/api/${name}.txt. If that is meant, run: npm run api -- --update`);
    process.exitCode = 1;
  }
}
