import { Warnings } from '../../src';
import { newSet, synth } from '../support/sets';

/** A metric, alone in a set: what it runs without the default mpirun line, and what it reports. */
export function build(Class, props: object = {}, pods: number | object = 2) {
  const set = newSet(typeof pods === 'number' ? { pods } : pods);
  const metric = new Class(set, 'It', props);
  const warnings = Warnings.list(set);
  warnings.forEach(({ id }) => Warnings.silence(set, id));
  const made = synth(set);
  const metadata = made.metadata(made.jobs[0]);
  const commands: string[] = metadata.command.split('\n');
  return {
    ...made,
    metric,
    commands,
    program: commands[0].replace(/^mpirun -machinefile \S+ -np \d+ /, ''),
    options: { ...metadata.metricOptions, ...metadata.metricListOptions },
    env: Object.fromEntries(made.container(made.jobs[0]).env.map(({ name, value }) => [name, value])),
    warnings: warnings.map(({ id, message }) => `${id}: ${message}`),
  };
}

export function cpus(cpu: string) {
  return { resources: { limits: { cpu } } };
}
