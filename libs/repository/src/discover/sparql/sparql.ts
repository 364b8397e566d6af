import { Worker } from 'node:worker_threads';
import type { Catalog, Client, Graph, GraphTriple } from '@scrinium/catalog';
import { type Caller, codeOf, ScriniumError, viewerOf, whenAdmitted } from '@scrinium/model';
import pLimit from 'p-limit';
import type { Settings } from '../../platform/settings.js';
import type { FromEngine, SparqlResult, ToEngine } from './messages.js';

const ENGINE = new URL('./engine-thread.js', import.meta.url);
const AT_ONCE = 2;
const MAX_WAITING = 20;
const HEAP_MB = 256;
const IDLE_MS = 60_000;

/** Answers SPARQL queries. The engine runs in a thread that can be ended, and asks here for the triples that it needs. */
export class Sparql {
  private readonly limit = pLimit(AT_ONCE);
  private readonly idle = new Map<Worker, NodeJS.Timeout>();

  constructor(
    private readonly catalog: Catalog,
    private readonly limits: Settings['sparql'],
  ) {}

  query(caller: Caller, query: string, client: Client): Promise<SparqlResult> {
    return whenAdmitted(client, () => this.run(caller, query, client.signal));
  }

  private async run(caller: Caller, query: string, signal: AbortSignal): Promise<SparqlResult> {
    if (this.limit.pendingCount >= MAX_WAITING)
      throw new ScriniumError('busy', 'Too many queries are waiting. Try again shortly.', {
        retryAfter: this.limits.seconds,
      });
    return this.limit(async () => {
      signal.throwIfAborted();
      const engine = await this.take();
      const answer = await this.ask(engine, query, this.catalog.graph(viewerOf(caller)), signal).catch(
        (error: unknown) => {
          this.end(engine);
          throw error;
        },
      );
      // Otherwise it may still be at work on rows that nobody wants.
      if ('result' in answer || answer.code === 'invalid-query')
        this.idle.set(engine, setTimeout(() => this.end(engine), IDLE_MS).unref());
      else this.end(engine);
      if ('result' in answer) return answer.result;
      throw new ScriniumError(answer.code, answer.message);
    });
  }

  private async take(): Promise<Worker> {
    for (const [engine, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(engine);
      return engine;
    }
    const engine = new Worker(ENGINE, {
      env: {},
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    });
    engine.on('error', () => this.end(engine));
    // Loading does not count against a query's time.
    await new Promise((resolve, reject) => engine.once('message', resolve).once('error', reject));
    engine.unref();
    return engine;
  }

  private end(engine: Worker): void {
    clearTimeout(this.idle.get(engine));
    this.idle.delete(engine);
    void engine.terminate();
  }

  private ask(
    engine: Worker,
    query: string,
    graph: Graph,
    signal: AbortSignal,
  ): Promise<Extract<FromEngine, { kind: 'answer' }>> {
    const { seconds, rows } = this.limits;
    const send = (message: ToEngine) => engine.postMessage(message);
    const matches = new Map<number, AsyncGenerator<GraphTriple[]>>();
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      let turn = Promise.resolve();
      let isOver = false;
      const finish = (): void => {
        isOver = true;
        clearTimeout(deadline);
        signal.removeEventListener('abort', leave);
        engine.off('message', onMessage).off('error', fail);
      };
      const fail = (error: Error): void => {
        finish();
        const isFull = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
        reject(
          isFull
            ? new ScriniumError('query-limit', `The query needs more than the limit of ${HEAP_MB} MB.`)
            : error,
        );
      };
      const leave = (): void => fail(signal.reason as Error);
      const onMessage = (message: FromEngine): void => {
        if (message.kind === 'answer') {
          finish();
          resolve(message);
          return;
        }
        const { match, pattern } = message;
        const next = async (): Promise<void> => {
          // One batch at a time, with other requests in between.
          await new Promise((proceed) => setImmediate(proceed));
          if (isOver) return;
          const batches = matches.get(match) ?? graph.match(pattern);
          const { done, value } = (await batches.next()) as { done?: boolean; value?: GraphTriple[] };
          if (done) matches.delete(match);
          else matches.set(match, batches);
          send({ kind: 'triples', match, triples: value });
        };
        turn = turn.then(next).catch(fail);
      };
      const late = new ScriniumError(
        'query-limit',
        `The query took longer than the limit of ${seconds} seconds.`,
      );
      const deadline = setTimeout(() => fail(late), seconds * 1000);
      signal.addEventListener('abort', leave);
      engine.on('message', onMessage).on('error', fail);
      send({ kind: 'query', query, rows });
    });
  }
}
