import { App, Chart } from 'cdk8s';
import { FluxAddon, HpcToolkitAddon, Lammps, MetricSet, VolumeAddon, VolumeSource } from 'cdk8s-metrics';

// LAMMPS under Flux on four pods, with each rank profiled by HPCToolkit. The databases go to the claim "profiles".
const app = new App();
const chart = new Chart(app, 'flux');

const set = new MetricSet(chart, 'Bench', { pods: 4 });
const lammps = new Lammps(set, 'Lammps', { ranksPerPod: 2 });
new FluxAddon(lammps, 'Flux');
new HpcToolkitAddon(lammps, 'Profile', { events: '-e REALTIME@10000', output: '/profiles' });
new VolumeAddon(lammps, 'Profiles', { path: '/profiles', source: VolumeSource.claim('profiles') });

app.synth();
