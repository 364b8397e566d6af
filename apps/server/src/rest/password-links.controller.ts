import { Body, Controller, Param, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, plainText } from '@scrinium/model';
import { PasswordLinks, passwordSchema } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request } from '../http/exchange.js';
import { Site } from '../site/site.js';
import { Operation } from './operation.js';
import { languageField } from './schemas.js';

const forgotSchema = z.strictObject({
  name: plainText(256).min(1).describe('A user name or an e-mail address.'),
  language: languageField.describe('Of the mail. By default, as Accept-Language says.'),
});
const useSchema = z.strictObject({ token: z.string().max(200), password: passwordSchema });
const invitationSchema = z
  .object({
    url: z.string().describe('Whoever opens it sets the password, once.'),
    expires: z.string().nullable(),
    mailed: z.boolean().describe('If false, the admin must pass the link on.'),
  })
  .meta({ id: 'Invitation' });

@ApiTags('Users')
@Controller('api/v1')
export class PasswordLinksController {
  constructor(
    private readonly passwordLinks: PasswordLinks,
    private readonly site: Site,
  ) {}

  @Post('forgotten-password')
  @Operation({
    summary:
      'Ask for a link to set a password; the answer is the same whether there is such an account or not',
    access: 'anyone',
    status: 202,
    takesJson: true,
  })
  async forgot(
    @Body({ schema: forgotSchema }) { name, language }: z.infer<typeof forgotSchema>,
    @Req() request: Request,
  ): Promise<void> {
    await this.passwordLinks.forgot(
      name,
      language ?? this.site.languageOf(request).language,
      request.address,
    );
  }

  @Post('new-password')
  @Operation({
    summary: 'Set a password with the token of such a link, or of an invitation',
    access: 'anyone',
    returns: z.object({ username: z.string() }),
    takesJson: true,
  })
  async use(@Body({ schema: useSchema }) { token, password }: z.infer<typeof useSchema>) {
    return { username: await this.passwordLinks.use(token, password) };
  }

  @Post('users/:username/invitation')
  @Operation({
    summary: 'Make a link with which a user sets their password, and mail it (admins)',
    access: 'signed-in',
    status: 201,
    repeatable: true,
    returns: invitationSchema,
    takesJson: true,
  })
  async invite(@Who() caller: Account, @Param('username') username: string) {
    const { isMailed, ...link } = await this.passwordLinks.invite(caller, username);
    return { ...link, mailed: isMailed };
  }
}
