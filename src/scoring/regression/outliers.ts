import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import { median } from '../../results/statistics';

/** Turns a median absolute deviation into the standard deviation of normal noise. */
const MAD_TO_DEVIATION = 1.4826;
/** A median absolute deviation of n values is as certain as a standard deviation of this share of them. */
const MAD_EFFICIENCY = 0.37;
const LEAST_DEVIATIONS = 5;
const LARGEST_SHARE = 0.25;

/**
 * Each side without the values that lie far from its own median (Hampel's rule), since one stalled run widens an interval
 * enough to hide any regression. Far is five deviations, and more where few values tell the deviation. When over a
 * quarter of a side is that far out, it is how the side behaves, and all of it stays.
 */
export function withoutOutliers(sides: number[][], leastDeviation: number): number[][] {
  const distances = sides.map(values => {
    const middle = median(values);
    return values.map(value => Math.abs(value - middle));
  });
  const pooled = distances.filter(side => side.length > 1).flat();
  const deviation = Math.max(MAD_TO_DEVIATION * median(pooled), leastDeviation);
  const isFar = (distance: number): boolean => distance > LEAST_DEVIATIONS * deviation
    && distance > tQuantile(0.999, MAD_EFFICIENCY * pooled.length) * deviation;
  return sides.map((values, side) => {
    const kept = values.filter((_, index) => !isFar(distances[side][index]));
    return values.length - kept.length <= LARGEST_SHARE * values.length ? kept : values;
  });
}
