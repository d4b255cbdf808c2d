// Several tasks at once, for a reader that wants their results one by one.

/** `tasks` must start each task as it is asked for. At most `limit` are running, or finished and unread. */
export async function* inOrder<Result>(tasks: Iterable<Promise<Result>>, limit: number): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for (const task of tasks) {
    // A failure is thrown when its turn comes.
    task.catch(() => {});
    if (started.push(task) >= limit) yield await (started.shift() as Promise<Result>);
  }
  while (started.length > 0) yield await (started.shift() as Promise<Result>);
}
