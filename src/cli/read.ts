import { printable } from './table';
import { formatProblem, InputError, Problems } from '../input/problems';
import { MOST_BYTES, Source, sourceFromBytes, sourceFromFile } from '../input/source';

const STANDARD_INPUT = '<stdin>';

let standardInputTaken = false;

/** The decoded text of a file, or of standard input for `-`. */
export async function readSource(path: string): Promise<Source> {
  if (path !== '-') {
    return sourceFromFile(path);
  }
  if (standardInputTaken) {
    throw InputError.at({ file: STANDARD_INPUT }, 'standard input can be read only once; pass - for one file, and paths for the others');
  }
  standardInputTaken = true;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MOST_BYTES) {
      break;
    }
  }
  return sourceFromBytes(Buffer.concat(chunks), STANDARD_INPUT);
}

/** Prints the warnings on standard error, then throws if there are errors. */
export function settle(problems: Problems): void {
  problems.warnings.forEach(warning => process.stderr.write(`warning: ${printable(formatProblem(warning))}\n`));
  problems.throwIfErrors();
}
