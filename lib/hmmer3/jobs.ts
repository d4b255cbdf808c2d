// The work other than a search that the HMMER 3 engine gives to threads.

export const HMMER3_JOBS = {};
