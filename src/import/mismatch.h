/* What all the checks of a verification share. */
#ifndef RTK_IMPORT_MISMATCH_H
#define RTK_IMPORT_MISMATCH_H

/* Ends each message about a mismatch. */
#define RTK_VERIFY_REMEDY "check that this is its source, or import it again"

/* In frames: how far a clip's end or a step may have moved. */
#define RTK_FRAME_SLACK 0.01

#endif
