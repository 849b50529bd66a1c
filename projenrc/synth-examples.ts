import * as fs from 'node:fs';
import * as path from 'node:path';

// The app that `npm run synth` gives to `cdk8s synth`: every example in turn, each into a folder of its own.
const examples = path.join(__dirname, '../examples');
const outdir = process.env.CDK8S_OUTDIR ?? 'dist/examples';
for (const file of fs.readdirSync(examples).filter(name => name.endsWith('.ts'))) {
  process.env.CDK8S_OUTDIR = path.join(outdir, path.basename(file, '.ts'));
  require(path.join(examples, file)); // eslint-disable-line @typescript-eslint/no-require-imports
}
