export { ApplicationAddon, type ApplicationAddonProps } from './application';
export { CommandsAddon, type CommandsAddonProps, PerfCommandsAddon } from './commands';
export { FluxAddon, type FluxAddonProps, FluxQueuePolicy } from './flux';
export { HpcToolkitAddon, type HpcToolkitAddonProps } from './hpctoolkit';
export { MpitraceAddon, type MpitraceAddonProps } from './mpitrace';
export { type ViewAddonProps } from './view';
export { VolumeAddon, type VolumeAddonProps } from './volume';
