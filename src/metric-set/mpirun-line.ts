import { isOneProgram, wordsOf } from './shell';

/** The options of Open MPI's, MPICH's and Intel's mpirun, by the number of values that they take. */
const OPTIONS = [
  'allow-run-as-root oversubscribe nooversubscribe use-hwthread-cpus report-bindings display-map tag-output timestamp-output q quiet v verbose '
    + 'bynode byslot pernode nolocal l prepend-rank genvall envall print-rank-map',
  'n np c N ppn perhost npernode npersocket hostfile machinefile machine f H host hosts map-by rank-by bind-to x wdir wd prefix path iface '
    + 'launcher bootstrap genvlist envlist cpu-set cpus-per-proc cpus-per-rank timeout localhost rankfile',
  'mca gmca prtemca genv env',
].map(names => new Set(names.split(' ')));

export function callsMpirun(text: string): boolean {
  return /(?:^|[\s/;&|(])(?:mpirun|mpiexec|orterun)[\w.]*(?:\s|$)/.test(text);
}

/** Splits `mpirun OPTIONS PROGRAM ARGUMENTS` before the program. Any other text, or an unknown option, gives `undefined`. */
export function splitMpirunLine(text: string): { launcher: string; program: string } | undefined {
  const words = wordsOf(text.trim());
  if (!isOneProgram(text.trim()) || !callsMpirun(words[0] ?? '') || words.includes(':')) {
    return undefined;
  }
  let next = 1;
  while (words[next]?.startsWith('-')) {
    const [name, value] = words[next].replace(/^--?/, '').split('=');
    const count = OPTIONS.findIndex(names => names.has(name));
    if (count < 0) {
      return undefined;
    }
    const joined = value !== undefined || (/^g?env$/.test(name) && words[next + 1]?.includes('='));
    next += 1 + count - (joined ? 1 : 0);
  }
  return next < words.length ? { launcher: words.slice(0, next).join(' '), program: words.slice(next).join(' ') } : undefined;
}
