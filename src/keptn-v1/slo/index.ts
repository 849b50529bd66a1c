export { SloCriteria, SloOperator } from './criteria';
export { SliProvider } from './provider';
export { Sli, type SliProps, type SliQueryOptions } from './sli';
export { Slo, SloAggregate, SloInclude, type SloComparison, type SloObjective, type SloProps } from './slo';
