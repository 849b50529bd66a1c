import { execFileSync } from 'node:child_process';
import * as path from 'node:path';

test('ten starts against ten, 200 figures, 10% noise: at most 1% false alarms, and 95% of slow-downs caught', () => {
  const output = execFileSync(process.execPath, ['--import', 'tsx', path.join(__dirname, '../compare/simulation.ts')], { encoding: 'utf8' });
  const scenarios = JSON.parse(output);
  expect(scenarios).toHaveLength(4);
  expect(scenarios.filter(({ falseAlarms, caught }) => !(falseAlarms <= 1 && caught >= 95))).toEqual([]);
}, 900_000);
