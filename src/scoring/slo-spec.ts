/** Criteria that must all hold. */
export interface CriteriaGroupSpec {
  readonly criteria?: readonly string[];
}

export interface SloObjectiveSpec {
  readonly sli: string;
  readonly displayName?: string;
  /** One group must hold. Without groups the objective is informational. */
  readonly pass?: readonly CriteriaGroupSpec[];
  readonly warning?: readonly CriteriaGroupSpec[];
  readonly weight?: number;
  readonly key_sli?: boolean;
}

export interface ComparisonSpec {
  readonly compare_with?: string;
  readonly number_of_comparison_results?: number;
  readonly include_result_with_score?: string;
  readonly aggregate_function?: string;
}

/** An slo.yaml as plain data, under its own keys and without defaults filled in. */
export interface SloSpec {
  readonly spec_version?: string;
  readonly filter?: Readonly<Record<string, string>>;
  readonly comparison?: ComparisonSpec;
  readonly objectives?: readonly SloObjectiveSpec[];
  readonly total_score?: { readonly pass?: string; readonly warning?: string };
}

/** An objective's weight, where 0 counts as 1. */
export function weightOf(objective: SloObjectiveSpec): number {
  return objective.weight || 1;
}

export function isInformational(objective: SloObjectiveSpec): boolean {
  return !objective.pass?.length;
}

export function criteriaOf(groups: readonly CriteriaGroupSpec[] | undefined): string[] {
  return (groups ?? []).flatMap(group => group.criteria ?? []);
}
