import { App, Chart, Duration } from 'cdk8s';
import { MetricSet, Osu, OsuBenchmark } from 'cdk8s-metrics';

// The network between four nodes: latency and bandwidth between the first two, then an allreduce over all eight ranks.
const app = new App();
const chart = new Chart(app, 'osu');

new Osu(new MetricSet(chart, 'Network', { pods: 4 }), 'Osu', {
  benchmarks: [OsuBenchmark.LATENCY, OsuBenchmark.BW, OsuBenchmark.ALLREDUCE],
  ranksPerPod: 2,
  timeLimit: Duration.minutes(5), // for each; one that hangs does not hold up the others.
  iterations: 5,
});

app.synth();
