import type { IConstruct } from 'constructs';
import type { Addon, AddonConfig, Mount } from '../addon';
import type { Metric } from '../metric';
import type { ContainerOptions, MetricConfig } from '../metric-props';

// Between the constructs and the manifests: bind.ts asks each metric and addon what it needs, jobs.ts decides which
// metric runs where, containers.ts and scripts.ts fill the pods, and pod.ts and finish.ts write Kubernetes' form.

export type Role = 'launcher' | 'worker' | 'single' | 'monitor';

/** Where a kind of metric runs. The names are the operator's, which addons target. */
export interface Layout {
  readonly role: Exclude<Role, 'worker'>;
  readonly job: string;
  readonly container: string;
  readonly sharesProcesses?: boolean;
  /** For a monitor: the sysstat program that waits out `$CM_INTERVAL` inside the command, in place of a pause before it. */
  readonly sampler?: string;
  /** For a monitor: bash text that runs when the containers in `$CM_WATCHED_PIDS` have done their work. */
  readonly summary?: string;
}

export interface BoundAddon {
  readonly addon: Addon;
  readonly config: AddonConfig;
}

export interface BoundMetric {
  readonly metric: Metric;
  readonly layout: Layout;
  readonly config: MetricConfig;
  readonly addons: BoundAddon[];
}

/** A metric's container in one job. */
export interface Seat {
  readonly bound: BoundMetric;
  readonly role: Role;
  /** The container's name in the layout, before it is made unique in its pod. */
  readonly container: string;
  /** For a monitor: the seats of this job that it watches. */
  readonly watched: Seat[];
}

export interface Job {
  readonly name: string;
  /** The job's name in the layout, before it is made unique in the set. */
  readonly letter: string;
  readonly pods: number;
  readonly seats: Seat[];
  /** For an MPI metric: the names of its two jobs. */
  readonly peers?: { readonly launcher: string; readonly workers: string };
  /** The job that must complete first. */
  readonly after?: string;
}

/** A mount of a built-in addon. */
export interface InternalMount extends Mount {
  /** It holds tools: monitors do not watch it, and containers that addons bring do not get it, since it could hide their files. */
  readonly metricOnly?: boolean;
}

export interface OwnedMount extends InternalMount {
  readonly owner: IConstruct;
}

export interface Container {
  readonly name: string;
  readonly kind: 'metric' | 'init' | 'sidecar' | 'application';
  readonly owner: IConstruct;
  readonly image: string;
  readonly options: ContainerOptions;
  readonly mounts: OwnedMount[];
  /** The ConfigMap key of the script that it runs. */
  readonly script: string;
}
