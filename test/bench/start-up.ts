import * as fs from 'node:fs';
import { inTurns, reported, ROOT, Row, scratchFile, timed } from './measure';
import { fixture, ourLog } from '../results/logs';
import { CLI } from '../support/cli';

function loading(...modules: string[]) {
  const requires = modules.map(name => `require(${JSON.stringify(name)});`).join('');
  return () => reported(['-e', `const began = performance.now(); ${requires} console.log(JSON.stringify({ milliseconds: performance.now() - began }))`]);
}

export async function* startUp(): AsyncIterable<Row> {
  const [library, peers] = await inTurns(31, loading('cdk8s', 'cdk8s-plus-27', ROOT), loading('cdk8s', 'cdk8s-plus-27'));
  yield { what: 'Loading the library', unit: 'ms', ours: library.milliseconds, baseline: peers.milliseconds, target: 1.15 };

  const log = scratchFile('small.log');
  fs.writeFileSync(log, ourLog('app-lammps', [fixture('lammps-two-runs')]));
  const [help, parse, bare] = await inTurns(31, () => timed([CLI, '--help'], /parse/), () => timed([CLI, 'parse', log], /loop_time/), () => timed(['-e', '0']));
  yield { what: '`--help`', unit: 'ms', ours: help.milliseconds, baseline: bare.milliseconds, target: 2.5 };
  yield { what: '`parse` of a small log', unit: 'ms', ours: parse.milliseconds, baseline: bare.milliseconds, target: 2.5 };
}
