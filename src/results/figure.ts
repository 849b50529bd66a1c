/** Which way a figure improves. */
export enum Better {
  /** Less is better, as with a time. */
  LOWER = 'lower',
  /** More is better, as with a rate. */
  HIGHER = 'higher',
  /** An observation, which is neither good nor bad. */
  NEITHER = 'neither',
}

/** What a figure is. */
export interface FigureProps {
  /** The name in results: lower-case letters, digits and underscores, starting with a letter. */
  readonly name: string;
  /** The unit, as the tool prints it. Empty for a plain number. */
  readonly unit: string;
  /** Which way the figure improves. */
  readonly better: Better;
  /**
   * A regular expression, in JavaScript's syntax, that is tried on each line of output. Its first unnamed group is the
   * value, and named groups become labels.
   * @default - the figure belongs to a built-in metric, whose parser finds it
   */
  readonly pattern?: string;
  /**
   * What is measured, in a phrase.
   * @default - none
   */
  readonly description?: string;
}

/** One thing that a metric measures, such as `Fio.READ_IOPS`. */
export class Figure {
  /** The name in results. */
  public readonly name: string;
  /** The unit, as the tool prints it. */
  public readonly unit: string;
  /** Which way the figure improves. */
  public readonly better: Better;
  /** The regular expression that finds the figure, unless a built-in parser does. */
  public readonly pattern?: string;
  /** What is measured. */
  public readonly description?: string;

  constructor(props: FigureProps) {
    this.name = props.name;
    this.unit = props.unit;
    this.better = props.better;
    this.pattern = props.pattern;
    this.description = props.description;
  }
}

/** Every metric has it: the time around one run of its command. */
export const WALL_TIME = new Figure({ name: 'wall_time', unit: 's', better: Better.LOWER, description: 'time around the command' });
