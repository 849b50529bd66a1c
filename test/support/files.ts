import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';

const made: string[] = [];
afterAll(() => made.forEach(folder => fs.rmSync(folder, { recursive: true, force: true })));

/** A folder with these files in it, removed when the test file ends. */
export function scratch(files: Record<string, string | Buffer> = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'cdk8s-metrics-'));
  made.push(folder);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
