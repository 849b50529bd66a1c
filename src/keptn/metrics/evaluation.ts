import type { IKeptnObject } from '../object';

/** An evaluation definition, here or in the cluster. */
export interface IKeptnEvaluationDefinition extends IKeptnObject {
  /** Tells this reference from those to other kinds. */
  readonly kind: 'KeptnEvaluationDefinition';
}
