import { App, Chart } from 'cdk8s';
import { Lammps, MetricSet } from 'cdk8s-metrics';

// Strong scaling: one LAMMPS problem on 1, 2, 4 and 8 pods. `cdk8s-metrics run dist` runs the sets one after the other,
// so that they do not compete for nodes, and its report plots each figure against the number of pods.
const app = new App();
const chart = new Chart(app, 'scaling');

for (const pods of [1, 2, 4, 8]) {
  new Lammps(new MetricSet(chart, `Pods${pods}`, { pods }), 'Lammps', {
    variables: { x: '8', y: '8', z: '4' },
    resources: { requests: { cpu: '4', memory: '4Gi' } }, // a rank for each CPU.
    iterations: 5,
  });
}

app.synth();
