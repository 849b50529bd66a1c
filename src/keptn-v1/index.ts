export type { RemediationAction, RemediationProblem, RemediationProps } from './remediation/model';
export { Remediation } from './remediation/remediation';
export type { ShipyardEventOptions } from './shipyard/event';
export type { ShipyardProps, ShipyardSequence, ShipyardStage } from './shipyard/model';
export { Shipyard, type ShipyardStart, type ShipyardUpdate } from './shipyard/shipyard';
export {
  ShipyardApproval,
  type ShipyardApprovalOptions,
  type ShipyardDeploymentOptions,
  ShipyardDeploymentStrategy,
  type ShipyardEvaluationOptions,
  ShipyardTask,
  type ShipyardTaskOptions,
  type ShipyardTestOptions,
} from './shipyard/task';
export { type ShipyardSelector, ShipyardTrigger } from './shipyard/trigger';
export * from './slo';
