/* A library that does not export lv2_descriptor. */
__attribute__((visibility("default"))) int something_else(void)
{
    return 0;
}
