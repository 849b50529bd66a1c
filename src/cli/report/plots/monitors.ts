import { fit, MOST_LINES } from './shared';
import { range } from '../../../results/statistics';
import { Line, Plot } from '../plot';
import { byFigure, common, groupBy, nameBy, Trace, varying } from '../traces';
import { figureTitle, phrases, axisTitle } from '../words';

const MONITORS = ['perf-sysstat', 'io-sysstat', 'app-ldms'];
const MOST_UNFOLDED = 6;

export function isMonitored(trace: Trace): boolean {
  return MONITORS.includes(trace.metric) && trace.figure !== 'wall_time';
}

/** Each figure over time, a line for each process or device of each run. Lines that never leave 0 are left out. */
export function monitorPlots(traces: Trace[]): Plot[] {
  return byFigure(traces).flatMap(monitorPlot).map((plot, index) => ({ ...plot, folded: index >= MOST_UNFOLDED }));
}

function monitorPlot(traces: Trace[]): Plot[] {
  const [{ figure, unit }] = traces;
  const keys = varying(traces);
  const lines = traces.flatMap(trace => linesOf(trace, nameBy(keys, trace)));
  const busy = lines.map(line => ({ line, ...range(line.points.map(point => point.y)) }))
    .filter(({ min, max }) => min !== 0 || max !== 0)
    .sort((a, b) => b.max - a.max);
  const { shown, remark } = fit(busy.map(({ line }) => line), MOST_LINES, 'highest');
  const rates = new Set(traces.map(trace => trace.points[0].run.metadata.options?.rate));
  const [rate] = rates;
  return shown.length === 0 ? [] : [{
    title: `${figureTitle(figure)} over time`,
    caption: phrases(common(traces), remark, busy.length < lines.length && `${lines.length - busy.length} always at 0 left out`),
    drawing: {
      kind: 'lines',
      x: { title: rates.size === 1 && Number(rate) > 0 ? `sample, about every ${Number(rate)} s` : 'sample' },
      y: { title: axisTitle(unit), scale: 'from-zero' },
      lines: shown,
    },
  }];
}

function linesOf(trace: Trace, name: string): Line[] {
  const runs = [...new Set(trace.points.map(point => point.run))];
  return groupBy(trace.points, point => runs.indexOf(point.run)).map((points, index) => ({
    name: phrases(name, runs.length > 1 && String(points[0].run.metadata.pod ?? `run ${index + 1}`)),
    colour: trace.set,
    points: points.map(({ iteration, value }) => ({ x: iteration, y: value })),
  }));
}
