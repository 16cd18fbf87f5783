import { toProblem } from '../../engine/base/refusal.ts';

/** The latest answer to a request, which is made again whenever what it reads changes. */
export function fetched<T>(request: () => Promise<T>): { readonly value?: T; readonly failure?: string } {
  let state = $state.raw<{ value?: T; failure?: string }>({});
  $effect(() => {
    let wanted = true;
    request().then(
      (value) => wanted && (state = { value }),
      (error: unknown) => {
        const { code, message } = toProblem(error);
        if (wanted && code !== 'superseded') state = { failure: message };
      },
    );
    return () => (wanted = false);
  });
  return {
    get value() {
      return state.value;
    },
    get failure() {
      return state.failure;
    },
  };
}
