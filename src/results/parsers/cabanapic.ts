import { CABANAPIC_FIGURES } from '../figures/cabanapic';
import { Parser } from '../log/recorder';
import { numbersOf } from '../log/text';

const COLUMNS = [CABANAPIC_FIGURES.LAST_STEP, CABANAPIC_FIGURES.SIMULATED_TIME, CABANAPIC_FIGURES.ELECTRIC_ENERGY, CABANAPIC_FIGURES.MAGNETIC_ENERGY];

export const CABANAPIC: Parser = {
  expects: 'rows of step, time and energies',
  optional: true,
  reportsLate: true,
  read(out) {
    let last: number[] | undefined;
    const report = (): void => {
      if (last) {
        out.begin();
        last.forEach((value, column) => out.add(COLUMNS[column], value));
        out.finish();
      }
    };
    return {
      line(text) {
        // With the electrostatic solver there is no magnetic energy.
        const row = /^\s*\d+\s+\d+\.\d+\s+\S+e[+-]\d/.test(text) ? numbersOf(text) : undefined;
        if (row && row.length <= COLUMNS.length) {
          if (last && row[0] < last[0]) {
            report();
          }
          last = row;
        }
      },
      end: report,
    };
  },
};
