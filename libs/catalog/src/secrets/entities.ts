import type {
  AccessRequest,
  Batch,
  BatchOutcome,
  BatchResult,
  DepositForm,
  EventType,
  Mail,
  OcrRun,
  RegistrationStatus,
  ShareLink,
  Token,
  Webhook,
} from '@scrinium/model';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('password')
export class PasswordRow {
  @PrimaryColumn('text') username!: string;
  @Column('text') hash!: string;
}

@Entity('token')
@Index('token_user', ['username', 'kind'])
export class TokenRow implements Token {
  @PrimaryColumn('text') hash!: string;
  @Column('text') id!: string;
  @Column('text') kind!: Token['kind'];
  @Column('text') username!: string;
  @Column('text') name!: string;
  @Column('text') created!: string;
  @Column('text', { nullable: true }) expires!: string | null;
}

@Entity('webhook')
export class WebhookRow implements Webhook {
  @PrimaryColumn('text') id!: string;
  @Column('text') url!: string;
  @Column('text') secret!: string;
  @Column('simple-json') types!: EventType[];
  @Column('boolean') paused!: boolean;
  @Column('text') created!: string;
  @Column('text') createdBy!: string;
  @Column('bigint') delivered!: number;
  @Column('integer') failures!: number;
  @Column('text', { nullable: true }) lastError!: string | null;
}

@Entity('deposit_form')
export class DepositFormRow implements DepositForm {
  @PrimaryColumn('text') owner!: string;
  @PrimaryColumn('text') id!: string;
  @Column('text') title!: string;
  @Column('integer') files!: number;
  @Column('boolean') finished!: boolean;
  @Column('integer') revision!: number;
  @Column('text') modified!: string;
  @Column('text') values!: string;
}

@Entity('share_link')
@Index('share_link_object', ['pid'])
@Index('share_link_hash', ['hash'])
@Index('share_link_mailed', ['mailedHash'])
export class ShareLinkRow implements ShareLink {
  @PrimaryColumn('text') id!: string;
  @Column('text') pid!: string;
  @Column('text') label!: string;
  @Column('text') created!: string;
  @Column('text') createdBy!: string;
  @Column('text', { nullable: true }) expires!: string | null;
  @Column('boolean') onlyReads!: boolean;
  @Column('text') hash!: string;
  @Column('text', { nullable: true }) mailedHash!: string | null;
}

@Entity('access_request')
@Index('access_request_state', ['state', 'pid'])
export class AccessRequestRow implements AccessRequest {
  @PrimaryColumn('text') id!: string;
  @Column('text') pid!: string;
  @Column('text') name!: string;
  @Column('text') email!: string;
  @Column('text') reason!: string;
  @Column('text') language!: string;
  @Column('text') created!: string;
  @Column('text') state!: AccessRequest['state'];
  @Column('text', { nullable: true }) decided!: string | null;
  @Column('text', { nullable: true }) decidedBy!: string | null;
}

@Entity('outbox')
export class OutboxRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') queued!: string;
  @Column('simple-json') stored!: Mail;
}

@Entity('registration_status')
@Index('registration_status_due', ['type', 'due'])
export class RegistrationStatusRow implements RegistrationStatus {
  @PrimaryColumn('text') pid!: string;
  @PrimaryColumn('text') type!: RegistrationStatus['type'];
  @Column('text', { nullable: true }) accepted!: string | null;
  @Column('text', { nullable: true }) refused!: string | null;
  @Column('text', { nullable: true }) state!: RegistrationStatus['state'];
  @Column('text', { nullable: true }) error!: string | null;
  @Column('text', { nullable: true }) time!: string | null;
  @Column('text', { nullable: true }) due!: string | null;
}

@Entity('batch')
@Index('batch_owner', ['owner', 'created'])
@Index('batch_state', ['state'])
export class BatchRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') owner!: string;
  @Column('text') created!: string;
  @Column('text') state!: Batch['state'];
  @Column('boolean') dryRun!: boolean;
  @Column('simple-json') stored!: Batch;
}

@Entity('batch_item')
@Index('batch_item_object', ['pid'])
export class BatchItemRow {
  @PrimaryColumn('text') batch!: string;
  @PrimaryColumn('integer') position!: number;
  @Column('text') pid!: string;
  @Column('text') outcome!: BatchOutcome;
  @Column('boolean') opens!: boolean;
  @Column('boolean') kept!: boolean;
  @Column('simple-json', { nullable: true }) stored!: Omit<BatchResult, 'outcome'> | null;
}

@Entity('ocr_run')
@Index('ocr_run_object', ['pid'])
@Index('ocr_run_state', ['state', 'started'])
export class OcrRunRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') pid!: string;
  @Column('text') owner!: string;
  @Column('text') state!: OcrRun['state'];
  @Column('text') started!: string;
  /** When its last turn ended. */
  @Column('text') served!: string;
  @Column('text') stored!: string;
  @Column('text', { nullable: true }) batch!: string | null;
  /** Apart from `stored`, which is written after each page. */
  @Column('text', { nullable: true }) plan!: string | null;
}
