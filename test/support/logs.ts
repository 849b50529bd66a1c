import { LogParser, ParserOptions } from '../../src/results/log-parser';

/** The runs in a whole log. */
export function parseLog(text: string, options: ParserOptions = {}) {
  const parser = new LogParser(options);
  parser.push(text);
  return parser.end();
}
