type Cleanup = () => Promise<void>;

const forFile: Cleanup[] = [];
let forTest: Cleanup[] | undefined;

async function run(cleanups: Cleanup[]): Promise<void> {
  await Promise.all(cleanups.splice(0).map(cleanup => cleanup()));
}

beforeEach(() => {
  forTest = [];
});
afterEach(() => {
  const cleanups = forTest ?? [];
  forTest = undefined;
  return run(cleanups);
}, 120_000);
afterAll(() => run(forFile), 120_000);

/** Runs `cleanup` after the current test or, when called from `beforeAll`, after the file. */
export function later(cleanup: Cleanup): void {
  (forTest ?? forFile).push(cleanup);
}
