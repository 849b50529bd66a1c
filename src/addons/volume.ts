import { Addon, AddonConfig, AddonProps, Mount } from '../metric-set/addon';
import { Metric } from '../metric-set/metric';
import { checkMount } from '../metric-set/plan/volumes';
import { VolumeSource } from '../metric-set/volume-source';

/** Properties of `VolumeAddon`. */
export interface VolumeAddonProps extends AddonProps, Mount {}

/** The operator's names for the kinds of volume. */
const IDENTIFIERS: Record<string, string> = {
  persistentVolumeClaim: 'volume-pvc', configMap: 'volume-cm', secret: 'volume-secret', hostPath: 'volume-hostpath', emptyDir: 'volume-empty',
};

/** Mounts a volume in the metric's containers, and in those that its addons bring. */
export class VolumeAddon extends Addon {
  /** Where the volume is mounted. */
  public readonly path: string;
  /** The volume. */
  public readonly source: VolumeSource;

  constructor(scope: Metric, id: string, private readonly props: VolumeAddonProps) {
    super(scope, id, IDENTIFIERS[Object.keys(props?.source?._volume ?? {})[0]] ?? 'volume', props);
    checkMount({ ...props, owner: this });
    this.path = props.path;
    this.source = props.source;
  }

  public bind(): AddonConfig {
    const { path, source, readOnly, subPath, name } = this.props;
    return { mounts: [{ path, source, readOnly, subPath, name }], options: { path } };
  }
}
