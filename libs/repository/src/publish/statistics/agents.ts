import { readFileSync } from 'node:fs';
import { messageOf, ScriniumError } from '@scrinium/model';
import { isbot } from 'isbot';
import { z } from 'zod';

/** COUNTER leaves robots out, and counts researchers' scripts apart from people, as machine access. */
export type AgentKind = 'person' | 'machine' | 'robot';

/** Only so much of a user agent is read. */
export const AGENT_LENGTH = 500;
const MAX_REMEMBERED = 2000;

/** Tools and HTTP libraries for any purpose, under their default names. */
const TOOL =
  /^(curl|libcurl|pycurl|wget2?|aria2|httpie|python|java|apache-httpclient|okhttp|go-http-client|libwww-perl|lwp|ruby|faraday|php|guzzlehttp|node|undici|axios|deno|bun|r|r-curl|httr2?|rstudio|matlab|http\.jl|rclone|postmanruntime)\b|powershell\//i;
/** A crawler that is built on such a library adds its name or its address. */
const CRAWLER = /bot|crawl|spider|harvest|scrap|https?:|@/i;
/** Beyond `isbot`: no browser of today is one word, lacks its platform, or calls itself compatible. */
const NO_BROWSER = /^\S*$|^Mozilla\/[^(]*$|\(compatible;/;

/** Tells robots, scripts and people apart by their `User-Agent`. */
export class Agents {
  private readonly known = new Map<string, AgentKind>();

  constructor(private readonly robots: RegExp[] = []) {}

  kindOf(agent: string): AgentKind {
    let kind = this.known.get(agent);
    if (kind) return kind;
    if (this.known.size >= MAX_REMEMBERED) this.known.clear();
    this.known.set(agent, (kind = this.classify(agent)));
    return kind;
  }

  private classify(agent: string): AgentKind {
    if (TOOL.test(agent) && !CRAWLER.test(agent)) return 'machine';
    const isRobot = NO_BROWSER.test(agent) || isbot(agent) || this.robots.some((robot) => robot.test(agent));
    return isRobot ? 'robot' : 'person';
  }
}

const listSchema = z.array(z.object({ pattern: z.string().min(1).max(AGENT_LENGTH) })).max(10_000);

/** Reads a list in the form of COUNTER's. */
export function readRobots(file: string): RegExp[] {
  try {
    const list = listSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
    return list.map(({ pattern }) => new RegExp(pattern, 'i'));
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new ScriniumError(
      'invalid-setup',
      `SCRINIUM_ROBOTS must be a JSON file with a list such as [{"pattern": "^Spy/"}]. ${reason}`,
    );
  }
}
