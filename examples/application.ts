import { App, Chart, Duration } from 'cdk8s';
import { ApplicationAddon, MetricSet, PerfSysstat } from 'cdk8s-metrics';

// The CPU, memory and I/O of any application, from an image that needs no change.
const app = new App();
const chart = new Chart(app, 'application');

const pidstat = new PerfSysstat(new MetricSet(chart, 'Profile'), 'Pidstat', { interval: Duration.seconds(2) });
new ApplicationAddon(pidstat, 'Gzip', { image: 'ubuntu:24.04', command: 'head -c 1G /dev/urandom | gzip > /dev/null' });

app.synth();
