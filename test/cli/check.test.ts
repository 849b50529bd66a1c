import { cli } from '../support/cli';
import { scratch } from '../support/files';

const shipyard = (result: string) => `apiVersion: spec.keptn.sh/0.2.3
kind: Shipyard
spec:
  stages:
  - name: dev
    sequences:
    - name: undo
      triggeredOn: [{ event: dev.evaluation.finished, selector: { match: { result: ${result} } } }]
      tasks: [name: rollback]
`;
const slo = (sli: string) => `objectives:\n- sli: ${sli}\n  pass: [criteria: ["<5"]]\ntotal_score: { pass: 90% }\n`;

const cwd = scratch({
  'good.yaml': shipyard('fail'),
  'failed.yaml': shipyard('failed'),
  'empty-stages.yaml': 'kind: Shipyard\napiVersion: 0.2.0\nspec:\n  stages:\n',
  'broken.yaml': 'a: [\n',
  'pod.yaml': 'apiVersion: v1\nkind: Pod\n',
  'repo/a.yaml': 'stages: [name: dev]\n',
  'repo/b.yaml': 'apiVersion: spec.keptn.sh/0.1.4\nkind: Remediation\nspec: { remediations: [{ problemType: a, actionsOnOpen: [action: b] }] }\n',
  'repo/chart/values.yaml': 'image: { tag: x }\n',
  'repo/prometheus/sli.yaml': 'indicators: { shared: up }\n',
  'repo/carts/prometheus/sli.yaml': 'indicators: { own: up }\n',
  'repo/carts/slo.yaml': slo('own'),
  'repo/orders/slo.yaml': slo('own'),
  'repo/users/slo.yaml': slo('shared'),
});

test('a good file is ok', () => {
  expect(cli(['check', 'good.yaml'], { cwd })).toEqual({ status: 0, stdout: 'good.yaml (Shipyard): ok\n', stderr: '' });
});

test('a warning has its line and its fix, and is an error only with --strict', () => {
  expect(cli(['check', '-'], { input: shipyard('failed') })).toEqual({
    status: 0, stdout: '<stdin> (Shipyard): 1 warning\n', stderr: expect.stringMatching(/^warning: <stdin>:8: .*; write "fail"\n$/),
  });
  expect(cli(['check', '--strict', 'failed.yaml'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: failed.yaml:8: /) });
});

test('one bad file hides no other', () => {
  const { status, stdout, stderr } = cli(['check', 'broken.yaml', 'pod.yaml', 'empty-stages.yaml', 'good.yaml'], { cwd });
  expect(status).toBe(2);
  expect(stdout.trim().split('\n').sort()).toEqual(['broken.yaml: 1 error', 'empty-stages.yaml (Shipyard): 1 error', 'good.yaml (Shipyard): ok', 'pod.yaml: 1 error']);
  expect(stderr).toMatch(/^error: pod.yaml: the kind "Pod" is not one that is read here; pass one of: .*Shipyard/m);
  expect(stderr).toMatch(/^error: empty-stages.yaml:4: .*at least one stage/m);
});

test("a folder's files are told by their content, and an SLO is checked against the SLIs at or above it", () => {
  const { status, stdout, stderr } = cli(['check', 'repo', '--format', 'json'], { cwd });
  const { files, ...head } = JSON.parse(stdout);
  expect([status, head]).toEqual([0, { format: 'cdk8s-metrics/check/v1', ok: true }]);
  expect(stderr).toBe('skipped: repo/chart/values.yaml: cannot tell what kind of file this is\n');
  expect(files).toEqual([
    { file: 'repo/a.yaml', kind: 'Shipyard', problems: [{ severity: 'warning', line: 1, message: expect.stringContaining('0.1.x') }] },
    { file: 'repo/b.yaml', kind: 'Remediation', problems: [] },
    { file: 'repo/carts/prometheus/sli.yaml', kind: 'SLI', problems: [] },
    { file: 'repo/carts/slo.yaml', kind: 'SLO', problems: [] },
    { file: 'repo/orders/slo.yaml', kind: 'SLO', problems: [{ severity: 'warning', line: 2, message: expect.stringContaining('no SLI is named "own"') }] },
    { file: 'repo/prometheus/sli.yaml', kind: 'SLI', problems: [] },
    { file: 'repo/users/slo.yaml', kind: 'SLO', problems: [] },
  ]);
});

test('a folder with nothing to check is an error', () => {
  expect(cli(['check', 'repo/chart'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining('no file here is of a kind') });
});
