export { Better, Figure, type FigureProps } from './figure';
export { type Run, RunStatus, type Sample } from './model';
