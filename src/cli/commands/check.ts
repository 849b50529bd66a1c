import { Command, Option } from 'commander';
import { formatProblem, Problem, Problems } from '../../input/problems';
import { Exit } from '../exit';
import { FILE_KINDS } from '../file-kinds';
import { byHandler, readInputFiles } from '../input-files';
import { printable } from '../table';

interface Options {
  readonly strict?: boolean;
  readonly format: 'text' | 'json';
}

function summary(problems: Array<Pick<Problem, 'severity'>>): string {
  const counts = ['error', 'warning'].flatMap(severity => {
    const count = problems.filter(problem => problem.severity === severity).length;
    return count === 0 ? [] : [`${count} ${severity}${count === 1 ? '' : 's'}`];
  });
  return counts.join(', ') || 'ok';
}

async function check(paths: string[], { strict, format }: Options): Promise<void> {
  const problems = new Problems();
  const files = await readInputFiles(paths, FILE_KINDS, problems);
  byHandler(files, kind => kind.check).forEach(([handle, own]) => handle(own, problems));

  const found = problems.all.map((problem): Problem => strict ? { ...problem, severity: 'error' } : problem);
  const ok = found.every(problem => problem.severity !== 'error');
  const kinds = new Map(files.map(({ file, kind }) => [file, kind.name]));
  const results = [...new Set([...kinds.keys(), ...found.map(problem => problem.file)])].map(file => ({
    file,
    kind: kinds.get(file),
    problems: found.filter(problem => problem.file === file).map(({ severity, line, message }) => ({ severity, line, message })),
  }));
  process.exitCode = ok ? Exit.DONE : Exit.BAD_INPUT;
  if (format === 'json') {
    process.stdout.write(`${JSON.stringify({ format: 'cdk8s-metrics/check/v1', ok, files: results }, undefined, 2)}\n`);
    return;
  }
  for (const { file, kind, problems: own } of results) {
    own.forEach(problem => process.stderr.write(`${problem.severity}: ${printable(formatProblem({ ...problem, file }))}\n`));
    process.stdout.write(`${printable(file)}${kind ? ` (${kind})` : ''}: ${summary(own)}\n`);
  }
}

export function define(command: Command): void {
  command
    .argument('<file...>', `files, folders, or - for standard input. The content tells the kind: ${FILE_KINDS.map(kind => kind.name).join(', ')}`)
    .option('--strict', 'treat every warning as an error')
    .addOption(new Option('--format <format>', 'how to print the findings').choices(['text', 'json']).default('text'))
    .addHelpText('after', '\nPass an slo.yaml with its sli.yaml to learn of objectives that have no SLI.\nExit status: 0 without errors, 2 with any.')
    .action(check);
}
