import { bundle } from '../../projenrc/bundle';

// Jest's global set-up: tests run the bundled CLI and task code, which must match the source.
export default bundle;
