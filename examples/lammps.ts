import { App, Chart } from 'cdk8s';
import { Lammps, MetricSet, PerfSysstat } from 'cdk8s-metrics';

// LAMMPS on four pods with two ranks each, measured ten times, with pidstat watching the ranks.
const app = new App();
const chart = new Chart(app, 'lammps');

const set = new MetricSet(chart, 'Bench', { pods: 4 });
new Lammps(set, 'Lammps', { iterations: 10, warmups: 1, resources: { requests: { cpu: '2', memory: '2Gi' } } });
new PerfSysstat(set, 'Pidstat');

app.synth();
