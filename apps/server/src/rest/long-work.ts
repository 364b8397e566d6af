import { Injectable } from '@nestjs/common';
import type { Account } from '@scrinium/model';
import { type Advance, type Job, Jobs, Links } from '@scrinium/repository';
import { z } from 'zod';
import { headerOf, type Request, type Response } from '../http/exchange.js';

/** Well below the minute after which proxies give up. */
const WAIT_SECONDS = 20;

export const jobSchema = z
  .object({
    id: z.string(),
    url: z.string(),
    kind: z.string(),
    owner: z.string(),
    state: z.enum(['running', 'done', 'failed']),
    started: z.string(),
    finished: z.string().optional(),
    progress: z.object({ step: z.string(), done: z.number(), total: z.number() }).describe('In bytes.'),
    result: z.unknown().optional().describe('What the request would have answered.'),
    error: z.looseObject({ code: z.string(), detail: z.string() }).optional(),
  })
  .meta({ id: 'Job' });

/** Answers with the result of work if it comes soon, and otherwise with 202 and a job. */
@Injectable()
export class LongWork {
  constructor(
    private readonly jobs: Jobs,
    private readonly links: Links,
  ) {}

  /** It gives the result, unless it has answered with the job. */
  async run<T>(
    request: Request,
    response: Response,
    kind: string,
    work: (advance: Advance) => Promise<T>,
  ): Promise<T | undefined> {
    const outcome = await this.jobs.run(request.caller as Account, kind, patienceOf(request) * 1000, work);
    if ('result' in outcome) return outcome.result;
    const job = this.jobJson(outcome.job);
    response.setHeader('Location', job.url);
    response.status(202).json(job);
    return undefined;
  }

  jobJson(job: Job): z.infer<typeof jobSchema> {
    return { ...job, url: `${this.links.base}/api/v1/jobs/${job.id}` };
  }
}

/** In seconds, as RFC 7240's Prefer header says. */
export function patienceOf(request: Request): number {
  const prefer = headerOf(request, 'prefer') ?? '';
  const wait = /\bwait="?(\d+)/i.exec(prefer)?.[1];
  if (wait !== undefined) return Math.min(Number(wait), 86_400);
  return /\brespond-async\b/i.test(prefer) ? 0 : WAIT_SECONDS;
}
