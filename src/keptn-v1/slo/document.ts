import { booleanWord, Dialect } from '../../input/dialect';
import { Field } from '../../input/field';
import { formatProblem, InputError, Problems } from '../../input/problems';
import { Source } from '../../input/source';
import { loadYaml, readDocuments } from '../../input/yaml';

/** How Keptn v1 reads YAML: any scalar is text, but no text is a number. */
export const KEPTN_V1: Dialect = { duplicateKeys: 'error', unknownKeys: 'warning', scalarsAsText: true, yaml11: true };

/** The first document of a file, which is all that Keptn v1 reads. */
export function firstDocument(source: Source, problems: Problems, what: string): Field {
  const [first, second] = readDocuments(source, KEPTN_V1, problems);
  if (first === undefined) {
    throw InputError.at(source, `the file is empty; it should hold ${what}`);
  }
  second?.warn('Keptn reads only the first document, so all from here on is ignored; move it to a file of its own');
  return first;
}

/** Reads a file for a class's `fromFile`: its errors are thrown, and its warnings returned. */
export function readOrThrow<T>(source: Source, what: string, read: (document: Field) => T): { content: T; warnings: string[] } {
  const problems = new Problems();
  const content = read(firstDocument(source, problems, what));
  problems.throwIfErrors();
  return { content, warnings: problems.warnings.map(formatProblem) };
}

/** Keptn cuts off a fraction. */
export function truncatedInteger(field: Field): number | undefined {
  const number = field.number();
  if (number === undefined || Number.isInteger(number)) {
    return number;
  }
  field.warn(`Keptn cuts ${number} down to ${Math.trunc(number)}; write a whole number`);
  return Math.trunc(number) || 0;
}

/** Keptn takes `"yes"` in quotes, but not `"true"`. */
export function wordBoolean(field: Field): boolean | undefined {
  return (/^(true|false)$/i.test(field.text ?? '') ? undefined : booleanWord(field.text ?? '')) ?? field.boolean();
}

/** A map of text, in which null is empty text. */
export function textMap(field: Field): Record<string, string> | undefined {
  return field.present ? Object.fromEntries(field.entries().map(entry => [entry.key, entry.string() ?? ''])) : undefined;
}

/** A deep copy without the keys whose value is undefined. */
export function plainCopy<T>(data: T): T {
  return JSON.parse(JSON.stringify(data));
}

/** YAML that Keptn reads back as it is. All text is in quotes, since a bare `>5` starts a block and a bare `<<` merges. */
export function writeYaml(data: unknown): string {
  const yaml = loadYaml();
  const document = new yaml.Document(data, { aliasDuplicateObjects: false });
  yaml.visit(document, {
    Scalar: (role, node) => {
      if (typeof node.value === 'string' && (role !== 'key' || node.value === '<<')) {
        node.type = /^[^'\n]*"[^'\n]*$/.test(node.value) ? 'QUOTE_SINGLE' : 'QUOTE_DOUBLE';
      }
    },
  });
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}
