import { because, type Release, ScriniumError } from '@scrinium/model';
import { crowdThreshold, HEAVY_LOAD, loadAfter, PastLoads } from './loads.js';

export const MAX_WAITING = 2000;
export const MAX_WAITING_PER_ADDRESS = 1000;
/** Longer work goes on without its place, so that a few clips cannot hold up every search. */
const HOLD_MS = 1000;
const MAX_REST_FACTOR = 4;
const MAX_REST_MS = 2000;

export interface QueueLimits {
  places: number;
  waitSeconds: number;
}

interface Admission {
  mayBeRefused?: boolean;
  isFromOwnPage?: boolean;
}

interface Waiting {
  start(release: Release): void;
  /** Undefined for work that has to be finished. */
  refuse: ((error: ScriniumError) => void) | undefined;
}

interface Address {
  name: string;
  load: number;
  /** In order of arrival. */
  waiting: Set<Waiting>;
  running: number;
  places: number;
  /** Whether a request of it has come from one of our own pages. */
  usesPages: boolean;
  /** When it came, or last got a place. */
  since: number;
}

const begunOf = ({ waiting }: Address): Waiting | undefined => [...waiting].find(({ refuse }) => !refuse);

/** The one queue for visitors' costly work. docs/crawlers.md has its rules. */
export class VisitorQueue {
  /** Those with work that waits or runs. */
  private readonly addresses = new Map<string, Address>();
  private readonly past = new PastLoads();
  private loadsAt = performance.now();
  private waitingCount = 0;
  private placesTaken = 0;
  private crowdPlacesTaken = 0;
  private crowdStarts = 0;

  constructor(private readonly limits: QueueLimits) {}

  get waiting(): number {
    return this.waitingCount;
  }

  /** Waits for a place, until `signal` aborts. */
  async admit(
    name: string,
    signal: AbortSignal,
    { mayBeRefused = true, isFromOwnPage = false }: Admission = {},
  ): Promise<Release> {
    signal.throwIfAborted();
    if (mayBeRefused && (this.addresses.get(name)?.waiting.size ?? 0) >= MAX_WAITING_PER_ADDRESS)
      throw this.tooMany();
    return new Promise((resolve, reject) => {
      this.change(() => {
        const address = this.addressNamed(name);
        address.usesPages ||= isFromOwnPage;
        this.enqueue(address, signal, mayBeRefused, resolve, reject);
      });
      if (this.waitingCount > MAX_WAITING) this.refuseOne();
    });
  }

  private addressNamed(name: string): Address {
    const now = performance.now();
    const address = this.addresses.get(name) ?? {
      name,
      load: this.past.get(name, now),
      waiting: new Set(),
      running: 0,
      places: 0,
      usesPages: false,
      since: now,
    };
    this.addresses.set(name, address);
    return address;
  }

  private enqueue(
    address: Address,
    signal: AbortSignal,
    mayBeRefused: boolean,
    resolve: (release: Release) => void,
    reject: (error: Error) => void,
  ): void {
    // Spread out, or those who came together would be refused together and come back together.
    const patience = this.limits.waitSeconds * 500 * (1 + Math.random());
    let timer: NodeJS.Timeout | undefined;
    const dequeue = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', leave);
      address.waiting.delete(waiting);
      this.waitingCount--;
    };
    const fail = (error: Error) => {
      this.change(dequeue);
      reject(error);
    };
    const leave = () => fail(signal.reason as Error);
    // An address whose own work is moving only waits for itself.
    const expire = () => {
      const left = address.since + patience - performance.now();
      if (left > 0) timer = setTimeout(expire, left);
      else fail(this.crowded());
    };
    const waiting: Waiting = {
      start(release) {
        dequeue();
        resolve(release);
      },
      refuse: mayBeRefused ? fail : undefined,
    };
    if (mayBeRefused) timer = setTimeout(expire, patience);
    signal.addEventListener('abort', leave);
    address.waiting.add(waiting);
    this.waitingCount++;
  }

  /** Makes room at the cost of the address with the highest load. */
  private refuseOne(): void {
    for (const { waiting } of [...this.addresses.values()].sort((a, b) => b.load - a.load)) {
      const refuse = [...waiting].findLast((one) => one.refuse)?.refuse;
      if (!refuse) continue;
      refuse(this.crowded());
      return;
    }
  }

  private get isCrowded(): boolean {
    return this.addresses.size > this.limits.places || this.waitingCount > MAX_WAITING_PER_ADDRESS;
  }

  /** Every change goes through here: the loads are brought up to date before it, and free places are filled after it. */
  private change(apply: () => void): void {
    const now = performance.now();
    const { isCrowded } = this;
    for (const address of this.addresses.values())
      address.load = loadAfter(address.load, now - this.loadsAt, isCrowded);
    this.loadsAt = now;
    apply();
    for (const { name, load, waiting, running } of this.addresses.values()) {
      if (waiting.size + running > 0) continue;
      this.addresses.delete(name);
      this.past.set(name, load, now);
    }
    while (this.placesTaken < this.limits.places && this.startNext());
  }

  /** False if nobody may start. */
  private startNext(): boolean {
    const { places } = this.limits;
    const all = [...this.addresses.values()];
    const threshold = this.isCrowded ? crowdThreshold(all.map(({ load }) => load)) : Infinity;
    const ready = all.filter((one) => one.waiting.size > 0 && one.places < places / 2);
    // A class can be as busy as a crawler, but it uses our pages. When many addresses do so, that tells nothing.
    const areClasses = all.filter(({ usesPages }) => usesPages).length <= places;
    const [reader] = ready
      .filter(({ load, usesPages }) => load < threshold || (usesPages && areClasses))
      .sort((a, b) => a.places - b.places || a.load - b.load);
    const next = reader ?? this.nextOfCrowd(ready);
    if (!next) return false;
    const [first] = next.waiting;
    (begunOf(next) ?? first)?.start(this.occupy(next, next !== reader));
    return true;
  }

  /** Round robin. The crowd has an eighth of the places, which by default is one for every two cores. */
  private nextOfCrowd(ready: Address[]): Address | undefined {
    if (ready.length === 0 || this.crowdPlacesTaken >= this.limits.places / 8) return undefined;
    const round = ready.sort((a, b) => a.since - b.since);
    // Three places in four go to work that has begun, or half-made PDFs would pile up in memory.
    return (this.crowdStarts++ % 4 ? round.find(begunOf) : undefined) ?? round[0];
  }

  private occupy(address: Address, isOfCrowd: boolean): Release {
    const began = performance.now();
    let holdsPlace = true;
    let isRunning = true;
    const vacate = () => {
      if (!holdsPlace) return;
      holdsPlace = false;
      address.places--;
      this.placesTaken--;
    };
    const timer = setTimeout(() => this.change(vacate), HOLD_MS).unref();
    address.since = began;
    address.running++;
    address.places++;
    this.placesTaken++;
    if (isOfCrowd) this.crowdPlacesTaken++;
    return () => {
      if (!isRunning) return;
      isRunning = false;
      clearTimeout(timer);
      const rest = address.load < HEAVY_LOAD ? 0 : this.restAfter(performance.now() - began);
      if (isOfCrowd) setTimeout(() => this.change(() => this.crowdPlacesTaken--), rest).unref();
      this.change(() => {
        vacate();
        address.running--;
      });
    };
  }

  /** How long the crowd's place stays empty after its work, which leaves the processor to others. It grows with the crowd. */
  private restAfter(ms: number): number {
    const factor = Math.min(this.addresses.size / this.limits.places - 1, MAX_REST_FACTOR);
    return Math.min(Math.max(ms * factor, 0), MAX_REST_MS);
  }

  private crowded(): ScriniumError {
    const retryAfter = this.limits.waitSeconds;
    return new ScriniumError(
      'busy',
      `Too many visitors wait for searches, previews and downloads. Try again in ${retryAfter} seconds, or sign in.`,
      { retryAfter, ...because('too-many-visitors') },
    );
  }

  private tooMany(): ScriniumError {
    const retryAfter = this.limits.waitSeconds;
    return new ScriniumError(
      'too-many-attempts',
      `${MAX_WAITING_PER_ADDRESS} requests from your address are waiting. Let them end first, or sign in.`,
      { retryAfter, ...because('too-many-waiting') },
    );
  }
}
