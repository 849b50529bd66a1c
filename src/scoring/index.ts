export { ObjectiveResult, ScoreResult, type PastEvaluation, type Scorecard, type ScoredObjective } from './scorecard';
