/** The fields of `KEPTN_CONTEXT` that become arguments of the Analysis. */
export const CONTEXT_ARGUMENTS = ['appName', 'appVersion', 'workloadName', 'workloadVersion'] as const;

/** What an `AnalysisTask` tells its code, as JSON in the parameter `plan`. Both come from one manifest, so they always match. */
export interface AnalysisPlan {
  readonly namePrefix: string;
  readonly definition: { readonly name: string; readonly namespace?: string };
  readonly args: Record<string, string>;
  /** The arguments from the context that a query uses. */
  readonly required: string[];
  readonly recentSeconds: number;
  readonly delaySeconds: number;
  readonly deadlineSeconds: number;
  readonly failOnWarning: boolean;
  readonly keep: boolean;
}
