import { Controller, Get, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, GRANT_KINDS, rightsSchema, ROLES, stateSchema } from '@scrinium/model';
import { AccessOverview } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';

const sourceSchema = z
  .object({
    as: z.enum(['object', 'container', 'home', 'rights']),
    pid: z.string().optional(),
    label: z.string().optional(),
  })
  .meta({
    id: 'RuleSource',
    description: 'The PID and the label are there if the caller may see that object.',
  });
const overviewSchema = z
  .object({
    public: z.object({ see: z.boolean(), read: z.boolean() }),
    roles: z.array(
      z.object({
        kind: z.enum(GRANT_KINDS),
        name: z.string(),
        label: z.string(),
        role: z.enum([...ROLES, 'owner']),
        until: z.string().optional(),
        from: sourceSchema,
        limit: z.enum(['account-disabled', 'account-reads', 'account-submits', 'home-reviews']).optional(),
      }),
    ),
    rules: z
      .array(
        z.object({
          from: sourceSchema,
          state: z.enum([...stateSchema.options, 'missing']),
          rights: rightsSchema,
        }),
      )
      .describe(
        "Someone without a role needs all of them to allow. Another object's readers are named only to its team.",
      ),
    reviewedBy: z.array(sourceSchema),
    links: z.int().describe('The live share links to it, or to a Container around it.'),
  })
  .meta({ id: 'AccessOverview' });

@ApiTags('Teams')
@Controller('api/v1')
export class AccessOverviewController {
  constructor(private readonly overview: AccessOverview) {}

  @Get('objects/:pid/access')
  @Operation({
    summary: 'Tell who can see, read and edit an object, and why',
    access: 'anyone',
    returns: overviewSchema,
  })
  read(@Who() caller: Caller, @Param('pid') pid: string): Promise<z.infer<typeof overviewSchema>> {
    return this.overview.of(caller, pid);
  }
}
