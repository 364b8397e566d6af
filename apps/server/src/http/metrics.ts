import { Injectable } from '@nestjs/common';
import { Health } from '@scrinium/repository';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { VisitorQueue } from './visitors/visitor-queue.js';

const FACES = /^\/(api\/v1|api|fedora|iiif|oai|sparql|health|metrics)(?=\/|$)/;
const FIGURES = {
  objects: 'Objects in the repository, in any state.',
  stored_bytes: 'Bytes of their datastreams, in all versions.',
  damaged_objects: 'OCFL objects that failed their last fixity check.',
  tasks_waiting: 'Background tasks that are still to be done.',
  tasks_failed: 'Background tasks that have failed five times or more.',
  writes_in_progress: 'OCFL objects in the journal.',
  visitor_requests_waiting: "Visitors' costly requests in this server's queue.",
};

/** For Prometheus. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = new Histogram({
    name: 'scrinium_request_seconds',
    help: 'How long requests took.',
    labelNames: ['face', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers: [this.registry],
  });
  private gauges: Map<string, Gauge> | undefined;

  constructor(
    private readonly health: Health,
    private readonly visitorQueue: VisitorQueue,
  ) {}

  count(path: string, status: number, ms: number): void {
    this.requests.observe({ face: FACES.exec(path)?.[1] ?? 'pages', status }, ms / 1000);
  }

  async read(): Promise<{ type: string; text: string }> {
    const registers = [this.registry];
    // Only now, as watching the process costs something too.
    if (!this.gauges) collectDefaultMetrics({ register: this.registry });
    this.gauges ??= new Map(
      Object.entries(FIGURES).map(([name, help]) => [
        name,
        new Gauge({ name: `scrinium_${name}`, help, registers }),
      ]),
    );
    // The process's own figures are wanted most while the database is down.
    const figures: Record<string, number> = {
      ...(await this.health.figures().catch(() => ({}))),
      visitor_requests_waiting: this.visitorQueue.waiting,
    };
    for (const [name, gauge] of this.gauges) gauge.set(figures[name] ?? NaN);
    return { type: this.registry.contentType, text: await this.registry.metrics() };
  }
}
