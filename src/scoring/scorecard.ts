/** The verdict on a set of objectives. */
export enum ScoreResult {
  /** The score reaches the pass mark. */
  PASS = 'pass',
  /** The score reaches only the warning mark. */
  WARNING = 'warning',
  /** The score is too low, or a key objective failed. */
  FAIL = 'fail',
}

/** How one objective fared. */
export enum ObjectiveResult {
  /** It earns its weight. */
  PASS = 'pass',
  /** It earns half its weight. */
  WARNING = 'warning',
  /** It earns nothing. */
  FAIL = 'fail',
  /** It is only reported, as an SLO's objective without pass criteria is. */
  INFO = 'info',
}

/** One objective with its value, its points and the reason for them. */
export interface ScoredObjective {
  /** The name of the SLI, or of the AnalysisValueTemplate. */
  readonly name: string;
  /**
   * The name for people.
   * @default - none was given
   */
  readonly displayName?: string;
  /** How it fared. */
  readonly result: ObjectiveResult;
  /**
   * The measured value.
   * @default - there is none
   */
  readonly value?: number;
  /**
   * The aggregate of earlier values, which an SLO's relative criteria compare with.
   * @default - there is none
   */
  readonly baseline?: number;
  /** What it earned. */
  readonly points: number;
  /** What it could have earned. */
  readonly maximumPoints: number;
  /** Whether its failure fails the whole. */
  readonly key: boolean;
  /** Which limit decided, in words. The wording may change between releases. */
  readonly reason: string;
}

/** The outcome of scoring values against an SLO or an AnalysisDefinition. */
export interface Scorecard {
  /** The verdict. */
  readonly result: ScoreResult;
  /** The points as a percentage of the maximum, unrounded. */
  readonly score: number;
  /** What the objectives earned. */
  readonly points: number;
  /** What they could have earned. */
  readonly maximumPoints: number;
  /** What decided, in words. The wording may change between releases. */
  readonly reason: string;
  /** The objectives, in the order written. */
  readonly objectives: ScoredObjective[];
}

/** An earlier evaluation, which an SLO's relative criteria compare with. */
export interface PastEvaluation {
  /** Its overall verdict. */
  readonly result: ScoreResult;
  /** What it measured, by SLI. */
  readonly values: Record<string, number>;
}
