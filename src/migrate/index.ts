export { MetricSetInclude, type MetricSetIncludeProps } from './metric-set/include';
