import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, ATTEMPTS_UNTIL_FAILED, TASK_KINDS } from '@scrinium/model';
import { TaskList } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';
import { pageQuery, pageSchema } from './schemas.js';

const kind = z.enum(TASK_KINDS);
const key = z
  .string()
  .max(2000)
  .describe('What it is about, such as a PID or the id of a webhook. It can be empty.');
const state = z
  .enum(['waiting', 'failed'])
  .describe(
    `A task has failed after ${ATTEMPTS_UNTIL_FAILED} attempts. It is still tried again, at least hourly.`,
  );

const taskSchema = z
  .object({
    kind,
    key,
    state,
    queued: z.string(),
    attempts: z.int().describe('How many have failed.'),
    nextAttempt: z.string().nullable().describe('Null if it is due or running.'),
    error: z.string().nullable(),
  })
  .meta({ id: 'Task' });
const listQuery = pageQuery.extend({ kind: kind.optional(), state: state.optional() });
const retrySchema = z.strictObject({ kind, key }).partial();

@ApiTags('Tasks')
@Controller('api/v1/tasks')
export class TasksController {
  constructor(private readonly tasks: TaskList) {}

  @Get()
  @Operation({
    summary: 'List the background work that waits or has failed',
    access: 'signed-in',
    returns: pageSchema(taskSchema),
  })
  list(@Who() caller: Account, @Query({ schema: listQuery }) query: z.infer<typeof listQuery>) {
    return this.tasks.list(caller, query);
  }

  @Post('retry')
  @Operation({
    summary: 'Try tasks again now: one, those of a kind, or all that have had a failed attempt',
    access: 'signed-in',
    status: 200,
    returns: z.object({ retried: z.int() }),
    takesJson: true,
  })
  async retry(@Who() caller: Account, @Body({ schema: retrySchema }) which: z.infer<typeof retrySchema>) {
    return { retried: await this.tasks.retry(caller, which) };
  }
}
