/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs one input to its end, from the default main context. */
#pragma once

#include "common/options.h"

typedef struct Job Job;

Job *job_start (const Options *options, const char *input);
gboolean job_is_over (const Job *job);
/* From 0 to 1. */
double job_progress (Job *job);

/* If the input has no end of its own, ends it here, so that what was heard is
 * saved. Returns whether it did. */
gboolean job_end_recording (Job *job);
/* Around Ctrl-Z. */
void job_suspend (Job *job);
void job_resume (Job *job);
/* After the terminal has changed its size. */
void job_redraw (Job *job);

/* Frees a job that is over. Returns FALSE after saying what failed. A recording
 * that broke off still has a report, which is for g_strfreev (). */
gboolean job_finish (Job *job, char ***report);
/* Frees a job, and leaves none of its files. */
void job_abandon (Job *job);
