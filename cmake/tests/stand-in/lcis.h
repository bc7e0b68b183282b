/* The stand-in's one function. */
void lcis_report(void);
