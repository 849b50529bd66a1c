export { ApplicationAddon, type ApplicationAddonProps } from './application';
export { CommandsAddon, type CommandsAddonProps, PerfCommandsAddon } from './commands';
export { VolumeAddon, type VolumeAddonProps } from './volume';
