<script setup>
import { runInPage } from "./jobs.js";

onMounted(runInPage);
</script>

<template>
  <p>A page</p>
</template>
