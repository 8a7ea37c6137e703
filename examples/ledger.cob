      *> Finds repeated stretches in a record of transaction codes.
      *> For a 64-bit size_t. Without SIZE 8, GnuCOBOL silently passes
      *> only 32 bits of a BY VALUE argument.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. LEDGER.

       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 CODES          PIC X(10) VALUE "DCDCFRRRXT".
       01 CODE-COUNT     BINARY-DOUBLE UNSIGNED VALUE 10.
       01 NCLCE-U8       BINARY-LONG VALUE 1.
       01 NO-FLAGS       BINARY-LONG VALUE 0.
       01 NO-FILTER      USAGE POINTER VALUE NULL.
       01 TEXT-HANDLE    USAGE POINTER.
       01 CALL-STATUS    BINARY-LONG.
       01 RUN-COUNT      BINARY-DOUBLE UNSIGNED.
       01 RUN-TABLE.
          05 RUN-ENTRY OCCURS 10 TIMES INDEXED BY K.
             10 RUN-START  BINARY-DOUBLE UNSIGNED.
             10 RUN-LENGTH BINARY-DOUBLE UNSIGNED.
             10 RUN-PERIOD BINARY-DOUBLE UNSIGNED.
       01 SHOWN-START    PIC Z(8)9.
       01 SHOWN-LENGTH   PIC Z(8)9.
       01 SHOWN-PERIOD   PIC Z(8)9.

       PROCEDURE DIVISION.
           CALL STATIC "nclce_new_integers" USING
               BY REFERENCE CODES
               BY VALUE SIZE 8 CODE-COUNT
               BY VALUE SIZE 4 NCLCE-U8 NO-FLAGS
               BY REFERENCE TEXT-HANDLE
               RETURNING CALL-STATUS
           PERFORM CHECK-STATUS

           CALL STATIC "nclce_runs_into" USING
               BY VALUE TEXT-HANDLE NO-FILTER
               BY REFERENCE RUN-TABLE
               BY VALUE SIZE 8 CODE-COUNT
               BY REFERENCE RUN-COUNT
               RETURNING CALL-STATUS
           PERFORM CHECK-STATUS

           CALL STATIC "nclce_free" USING BY VALUE TEXT-HANDLE
               RETURNING CALL-STATUS

           PERFORM VARYING K FROM 1 BY 1 UNTIL K > RUN-COUNT
               MOVE RUN-START (K) TO SHOWN-START
               MOVE RUN-LENGTH (K) TO SHOWN-LENGTH
               MOVE RUN-PERIOD (K) TO SHOWN-PERIOD
               DISPLAY "start " FUNCTION TRIM (SHOWN-START)
                   ", length " FUNCTION TRIM (SHOWN-LENGTH)
                   ", period " FUNCTION TRIM (SHOWN-PERIOD)
           END-PERFORM
           STOP RUN.

       CHECK-STATUS.
           IF CALL-STATUS NOT = 0
               DISPLAY "nclce status " CALL-STATUS UPON SYSERR
               STOP RUN RETURNING 1
           END-IF.
