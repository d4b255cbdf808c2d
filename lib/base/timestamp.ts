/** Local time as C's ctime writes it: `Sun Dec  6 05:47:04 2026`. */
export function timestamp(now: Date): string {
  const [weekday, month, , year] = now.toDateString().split(' ');
  return `${weekday} ${month} ${String(now.getDate()).padStart(2)} ${now.toTimeString().slice(0, 8)} ${year}`;
}
