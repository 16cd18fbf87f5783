import { toProblem } from '../../engine/base/refusal.ts';

export interface Notice {
  id: number;
  tone: 'plain' | 'caution' | 'danger';
  text: string;
  action?: { label: string; run: () => void };
}

const PLAIN_LIFETIME_MS = 4000;
const ACTION_LIFETIME_MS = 10_000;

/** Short messages about what just happened. Warnings and errors stay until they are dismissed. */
class Notices {
  list = $state<Notice[]>([]);
  private count = 0;

  show(text: string, tone: Notice['tone'] = 'plain', action?: Notice['action']): number {
    const id = ++this.count;
    this.list = [...this.list.filter((notice) => notice.text !== text).slice(-3), { id, tone, text, action }];
    if (tone === 'plain') setTimeout(() => this.dismiss(id), action ? ACTION_LIFETIME_MS : PLAIN_LIFETIME_MS);
    return id;
  }

  dismiss(id: number): void {
    this.list = this.list.filter((notice) => notice.id !== id);
  }

  /** What was said of one project is not true of the next. */
  clear(): void {
    this.list = [];
  }

  /** Runs something the user asked for, and says why if it fails. */
  async attempt<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const { code, message } = toProblem(error);
      if (code !== 'cancelled') this.show(message, 'danger');
      return undefined;
    }
  }
}

export const notices = new Notices();
