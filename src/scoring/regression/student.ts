// Student's t distribution. The libraries that have it are larger than all the rest of the gate's bundle, which must fit
// `kubectl apply`; the tests hold this against one of them.

/** Γ(a + ½) / Γ(a): by Stirling's series for a large a, and by Γ(a + 1) = a Γ(a) below that. */
function gammaRatio(a: number): number {
  return a < 30 ? gammaRatio(a + 1) * a / (a + 0.5) : Math.sqrt(a) * Math.exp(-1 / (8 * a) + 1 / (192 * a ** 3) - 1 / (640 * a ** 5));
}

/** The hypergeometric series F(top, 1; bottom; x), for x up to ½. */
function series(top: number, bottom: number, x: number): number {
  let sum = 1;
  for (let n = 0, term = 1; term > sum * Number.EPSILON; n++) {
    term *= x * (top + n) / (bottom + n);
    sum += term;
  }
  return sum;
}

/** The chance of a value above t: half an incomplete beta function, summed from the end at which it converges (DLMF 8.17.8). */
function tailAbove(t: number, degreesOfFreedom: number, density: number): number {
  const a = degreesOfFreedom / 2;
  const share = t * t / (degreesOfFreedom + t * t);
  const rest = degreesOfFreedom / (degreesOfFreedom + t * t);
  return share < 0.5 ? 0.5 - t * density * series(a + 0.5, 1.5, share) : t * density * series(a + 0.5, a + 1, rest) / degreesOfFreedom;
}

/** The value that t exceeds with this chance, which is below ½. The tail is convex, so Newton's steps from 0 never pass it. */
export function criticalT(tail: number, degreesOfFreedom: number): number {
  if (!(degreesOfFreedom > 0)) {
    return NaN;
  }
  const peak = gammaRatio(degreesOfFreedom / 2) / Math.sqrt(degreesOfFreedom * Math.PI);
  let t = 0;
  for (let step = Infinity; step > t * 1e-7; t += step) { // the error that a step leaves is about its square.
    const density = peak * Math.exp(-(degreesOfFreedom + 1) / 2 * Math.log1p(t * t / degreesOfFreedom));
    step = (tailAbove(t, degreesOfFreedom, density) - tail) / density;
  }
  return t;
}
