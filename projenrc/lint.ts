import { cdk8s } from 'projen';

const METRIC_SET = ['metric-set', 'input', 'results'];
const CONSTRUCTS = [...METRIC_SET, 'metrics', 'addons', 'keptn', 'keptn-v1', 'scoring', 'runner'];

/** What each folder of `src` may import, besides itself. */
const LAYERS: Record<string, string[]> = {
  'cli': ['delivery', 'migrate', ...CONSTRUCTS],
  'delivery': ['migrate', ...CONSTRUCTS],
  'migrate': CONSTRUCTS,
  'keptn': ['scoring', 'input'],
  'keptn-v1': ['scoring', 'input'],
  'metrics': METRIC_SET,
  'addons': METRIC_SET,
  'metric-set': ['input', 'results'],
  'input': [],
  'runner': ['scoring', 'results'],
  'scoring': ['results'],
  'results': [],
};

/** The gate's bundle is made of these folders, so cdk8s must stay out of them. */
const WITHOUT_CDK8S = ['runner', 'scoring', 'results'];

export function configureLint(project: cdk8s.ConstructLibraryCdk8s, bundledOnly: string[]): void {
  const eslint = project.eslint!;
  bundledOnly.forEach(pattern => eslint.allowDevDeps(pattern));
  eslint.addIgnorePattern('imports/');
  eslint.addRules({
    'import/no-restricted-paths': ['error', {
      zones: [
        ...Object.entries(LAYERS).map(([layer, allowed]) => ({
          target: `./src/${layer}`,
          from: './src',
          except: [layer, ...allowed].map(folder => `./${folder}`),
          message: `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
        })),
        { target: [...WITHOUT_CDK8S, 'input'].map(layer => `./src/${layer}`), from: './imports' },
      ],
    }],
  });
  eslint.addOverride({
    files: WITHOUT_CDK8S.map(layer => `src/${layer}/**`),
    rules: { 'no-restricted-imports': ['error', { patterns: ['cdk8s*', 'constructs'] }] },
  });
  eslint.addOverride({
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  });
  eslint.addOverride({
    files: ['examples/**', 'test/**'],
    rules: { 'import/no-extraneous-dependencies': 'off', 'import/no-unresolved': ['error', { ignore: ['^cdk8s-metrics$'] }] },
  });
}
