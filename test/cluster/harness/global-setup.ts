import { EXTERNAL_KUBECONFIG, startPlane } from './plane';
import build from '../../support/build';

export default async function setup(): Promise<void> {
  await Promise.all([build(), EXTERNAL_KUBECONFIG ? undefined : startPlane()]);
}
