/* Runs one input to its end, from the default main context. */
#pragma once

#include "common/options.h"

typedef struct Job Job;

Job *job_start (const Options *options, const char *input);
gboolean job_is_over (const Job *job);
/* From 0 to 1. */
double job_progress (Job *job);

/* Ends the audio here, as if there were no more. */
void job_end_audio (Job *job);
/* After the terminal has changed its size. */
void job_redraw (Job *job);

/* Frees a job that is over, and returns its report for g_strfreev (), or NULL
 * after saying what failed. */
char **job_finish (Job *job);
/* Frees a job, and leaves none of its files. */
void job_abandon (Job *job);
