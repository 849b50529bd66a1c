import { Field } from '../input/field';
import { Problems } from '../input/problems';
import { Source } from '../input/source';
import { readRemediation } from '../keptn-v1/remediation/read';
import { readShipyard } from '../keptn-v1/shipyard/read';
import { migrateSlos } from '../migrate/keptn-v1/analysis';
import { SloMigrationOptions } from '../migrate/keptn-v1/plan';
import { readSlosAndSlis } from '../migrate/keptn-v1/read-files';
import { migrateRemediation, migrateShipyard } from '../migrate/keptn-v1/typed-files';
import { Migration } from '../migrate/migration';

export interface InputFile extends Source {
  readonly kind: FileKind;
}

/** The options of `migrate`. */
export interface MigrateOptions extends SloMigrationOptions {
  readonly to: 'typescript' | 'manifests';
}

/** `check` and `migrate` are called once, with all the files whose kinds share that function. Faults go to `problems`. */
export interface FileKind {
  /** What messages and JSON call it. */
  readonly name: string;
  /** Tells the kind from the file's documents, of which there is at least one. */
  readonly matches: (documents: Field[]) => boolean;
  readonly check: (files: InputFile[], problems: Problems) => unknown;
  readonly migrate?: (files: InputFile[], problems: Problems, options: MigrateOptions) => Migration[];
}

/** A handler for files that are read one by one. A file that throws an InputError does not hide the faults of the next. */
function each<T>(handle: (source: Source, problems: Problems) => T): (files: InputFile[], problems: Problems) => T[] {
  return (files, problems) => files.flatMap(file => problems.attempt(() => handle(file, problems)) ?? []);
}

function hasKey(field: Field, ...keys: string[]): boolean {
  return keys.some(key => field.keys.includes(key));
}

/** A Keptn v1 file of a kind, or one that has that kind's list but no kind that could be another tool's. */
function isKeptnV1(document: Field, kind: string, list: string): boolean {
  const written = document.get('kind').text;
  const keptn = written === undefined || (document.get('apiVersion').text ?? '').startsWith('spec.keptn.sh');
  return written?.toLowerCase() === kind || (keptn && (hasKey(document.get('spec'), list) || hasKey(document, list)));
}

function slosAndSlis(files: InputFile[]): [Source[], Source[]] {
  return [files.filter(file => file.kind.name === 'SLO'), files.filter(file => file.kind.name === 'SLI')];
}

const SLO_AND_SLI: Pick<FileKind, 'check' | 'migrate'> = {
  check: (files, problems) => readSlosAndSlis(...slosAndSlis(files), problems),
  migrate: (files, problems, options) => migrateSlos(...slosAndSlis(files), problems, options),
};

/** The files that `check` and `migrate` take. The first kind that matches counts. */
export const FILE_KINDS: FileKind[] = [
  {
    name: 'Shipyard',
    matches: ([first]) => isKeptnV1(first, 'shipyard', 'stages'),
    check: each(readShipyard),
    migrate: each(migrateShipyard),
  },
  {
    name: 'Remediation',
    matches: ([first]) => isKeptnV1(first, 'remediation', 'remediations'),
    check: each(readRemediation),
    migrate: each(migrateRemediation),
  },
  {
    name: 'SLI',
    matches: ([first]) => hasKey(first, 'indicators') && !hasKey(first, 'objectives'),
    ...SLO_AND_SLI,
  },
  {
    name: 'SLO',
    matches: ([first]) => hasKey(first, 'objectives', 'total_score', 'comparison', 'spec_version'),
    ...SLO_AND_SLI,
  },
];
