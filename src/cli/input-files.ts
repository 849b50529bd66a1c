import { FILE_KINDS, FileKind, InputFile } from './file-kinds';
import { expandPaths } from './paths';
import { readSource } from './read';
import { printable } from './table';
import { LENIENT } from '../input/dialect';
import { quote } from '../input/field';
import { InputError, Problems } from '../input/problems';
import { Source } from '../input/source';
import { readDocuments } from '../input/yaml';

/** The file with its kind, or else what it holds instead. Throws an InputError if it cannot be parsed. */
function identify(source: Source): InputFile | string {
  const documents = readDocuments(source, LENIENT, new Problems()); // the kind's own reader reports the faults.
  if (documents.length === 0) {
    return 'the file is empty';
  }
  const kind = FILE_KINDS.find(each => each.matches(documents));
  const written = documents[0].get('kind').text;
  return kind ? { ...source, kind } : written ? `the kind ${quote(written)} is not one that is read here` : 'cannot tell what kind of file this is';
}

function namesOf(kinds: FileKind[]): string {
  return kinds.map(kind => kind.name).join(', ');
}

/**
 * The files that a command's arguments name, each with the kind that its content shows.
 * A file that is of none of the wanted kinds is an error, unless it only lies in a folder that was named.
 */
export async function readInputFiles(paths: string[], wanted: FileKind[], problems: Problems): Promise<InputFile[]> {
  const files: InputFile[] = [];
  for (const path of new Set(expandPaths(paths, /\.(ya?ml|json)$/i, 'YAML or JSON files'))) {
    const [read] = await Promise.allSettled([readSource(path)]);
    problems.attempt(() => {
      if (read.status === 'rejected') {
        throw read.reason;
      }
      const file = identify(read.value);
      if (typeof file !== 'string' && wanted.includes(file.kind)) {
        files.push(file);
        return;
      }
      const reason = typeof file === 'string' ? file : `this command takes no ${file.kind.name}`;
      if (paths.includes(path)) {
        throw InputError.at(read.value, `${reason}; pass one of: ${namesOf(wanted)}`);
      }
      process.stderr.write(`skipped: ${printable(`${path}: ${reason}`)}\n`);
    });
  }
  if (files.length === 0 && problems.errors.length === 0) {
    throw new Error(`${paths.join(', ')}: no file here is of a kind that this command takes; pass one of: ${namesOf(wanted)}`);
  }
  return files;
}

/** The files by the function that handles their kind, in the order of their first file. */
export function byHandler<T>(files: InputFile[], handlerOf: (kind: FileKind) => T): Array<[T, InputFile[]]> {
  return [...new Set(files.map(file => handlerOf(file.kind)))].map(handler => [handler, files.filter(file => handlerOf(file.kind) === handler)]);
}
