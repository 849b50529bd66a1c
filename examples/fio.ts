import { App, Chart, Duration, Size } from 'cdk8s';
import { Fio, IoSysstat, MetricSet, VolumeAddon, VolumeSource } from 'cdk8s-metrics';

// fio on the existing claim "data", with iostat watching the disk behind it.
const app = new App();
const chart = new Chart(app, 'fio');

const set = new MetricSet(chart, 'Disk', { deadline: Duration.minutes(30) });
const fio = new Fio(set, 'Fio', { size: Size.gibibytes(1), runtime: Duration.seconds(30), iterations: 5 });
new VolumeAddon(fio, 'Data', { path: '/data', source: VolumeSource.claim('data') });
new IoSysstat(set, 'Iostat', { interval: Duration.seconds(5) });

app.synth();
