import * as fs from 'node:fs';
import * as path from 'node:path';

/**
 * The files that a command's arguments name. `-` stays as it is, and a folder gives its files at any depth, in order:
 * those whose names match `wanted`, and no hidden ones.
 */
export function expandPaths(paths: string[], wanted: RegExp, what: string): string[] {
  return paths.flatMap(given => {
    if (given === '-') {
      return [given];
    }
    if (!fs.existsSync(given)) {
      throw new Error(`${given}: no such file or folder; check the path, or pass - to read standard input`);
    }
    if (!fs.statSync(given).isDirectory()) {
      return [given];
    }
    const files = fs.readdirSync(given, { recursive: true, encoding: 'utf8' })
      .filter(file => wanted.test(file) && !file.split(path.sep).some(part => part.startsWith('.')))
      .map(file => path.join(given, file))
      .filter(file => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
    if (files.length === 0) {
      throw new Error(`${given}: this folder holds no ${what}; name the files themselves, or another folder`);
    }
    return files.sort(new Intl.Collator('en', { numeric: true }).compare);
  });
}
