import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('password')
export class PasswordRow {
  @PrimaryColumn('text') username!: string;
  @Column('text') hash!: string;
}

/** An API token or a session. Only a hash of its secret is kept. */
@Entity('token')
@Index('token_user', ['username', 'kind'])
export class TokenRow {
  @PrimaryColumn('text') hash!: string;
  @Column('text') id!: string;
  @Column('text') kind!: 'api' | 'session';
  @Column('text') username!: string;
  @Column('text') name!: string;
  @Column('text') created!: string;
  @Column('text', { nullable: true }) expires!: string | null;
}
