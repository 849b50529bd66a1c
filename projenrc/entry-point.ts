// Writes the package's entry point, lib/index.js. It has the exports of jsii's lib/src/index.js, and loads each at its first
// use: a program that makes a MetricSet does not wait for Keptn's constructs.
import * as fs from 'node:fs';
import * as path from 'node:path';

const LIB = path.join(__dirname, '../lib');
const library = require(path.join(LIB, 'src/index.js')); // eslint-disable-line @typescript-eslint/no-require-imports
const modules = Object.values(require.cache).flatMap(each => each?.filename.startsWith(LIB) ? [each] : []);

/** A module that only passes a name on does so with a getter. */
function homeOf(name: string): string {
  const home = modules.find(each => Object.getOwnPropertyDescriptor(each.exports, name)?.value === library[name]);
  if (!home) {
    throw new Error(`no module defines ${name}; export it under its own name`);
  }
  return `./${path.relative(LIB, home.filename).split(path.sep).join('/')}`;
}

const names = Object.keys(library);
fs.writeFileSync(path.join(LIB, 'index.js'), `'use strict';
Object.defineProperty(exports, '__esModule', { value: true });
const lazily = (name, load, value) => Object.defineProperty(exports, name, { enumerable: true, get: () => value ??= load()[name] });
${names.map(name => `lazily('${name}', () => require('${homeOf(name)}'));`).join('\n')}
// Node reads this line to let ES modules import by name.
0 && (module.exports = { ${names.join(', ')} });
`);
