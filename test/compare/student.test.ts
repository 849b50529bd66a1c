import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import { criticalT } from '../../src/scoring/regression/student';

test.each([1, 2, 3, 4.37, 9, 18.5, 59, 60, 61, 500, 1e6])("critical values at %d degrees of freedom agree with stdlib's", freedom => {
  for (const tail of [0.25, 0.05, 0.005, 1e-5, 1e-8]) {
    expect(criticalT(tail, freedom) / tQuantile(1 - tail, freedom)).toBeCloseTo(1, 6);
  }
});

test('there is no critical value without a degree of freedom', () => {
  expect([criticalT(0.05, 0), criticalT(0.05, NaN)]).toEqual([NaN, NaN]);
});
